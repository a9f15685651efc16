"""What everything else uses: text in two languages, errors, results, declared inputs, files and progress."""
