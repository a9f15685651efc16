"""The kind `risk`: a `building` whose design fires are chosen by risk (BRI Report No. 154, 7.4.2)."""
