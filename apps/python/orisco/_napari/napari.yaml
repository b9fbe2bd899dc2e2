name: orisco
display_name: Orisco
contributions:
  commands:
    - id: orisco.find_vessels
      title: Find vessels
      python_name: orisco._napari.widget:VesselWidget
    - id: orisco.learn
      title: Learn vessels
      python_name: orisco._napari.learning:LearnWidget
    - id: orisco.trace
      title: Trace a vessel
      python_name: orisco._napari.tracing:TraceWidget
  widgets:
    - command: orisco.find_vessels
      display_name: Find vessels
    - command: orisco.learn
      display_name: Learn vessels
    - command: orisco.trace
      display_name: Trace a vessel
