"""What files and open workbooks have in common: addresses, number formats, our names, and the `Book` protocol."""
