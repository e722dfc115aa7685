"""The programs `cctcsp-compare` and `cctcsp-fuzz`."""
