"""The kind `building`: the office floor of BRI Report No. 154, with one fire room on one corridor."""
