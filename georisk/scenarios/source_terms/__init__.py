"""What a failure lets out: flows, pools and clouds."""
