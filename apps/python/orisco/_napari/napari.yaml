name: orisco
display_name: Orisco
contributions:
  commands:
    - id: orisco.find_vessels
      title: Find vessels
      python_name: orisco._napari.widget:VesselWidget
  widgets:
    - command: orisco.find_vessels
      display_name: Find vessels
