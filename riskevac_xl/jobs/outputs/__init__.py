"""What a job leaves behind, and telling that from a user's own files."""
