"""What each opening and each stair of a storey joins."""
