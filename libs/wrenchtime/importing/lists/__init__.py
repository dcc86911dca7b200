"""Lists of assets, of preventive maintenance and of parts."""
