"""What users write and bring: settings files, scenario tables and power systems."""
