"""Random scenes to train on, modelled on the physics of each kind of scanner."""
