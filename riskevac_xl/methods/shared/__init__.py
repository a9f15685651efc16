"""What more than one kind uses. No kind imports from another, except `risk` from `building`."""
