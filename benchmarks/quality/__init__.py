"""How well the automatic mode cleans real and simulated images, and the fitting of its calibration."""
