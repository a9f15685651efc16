"""Each kind's inputs, rules and results, by cell names. No sheet code is loaded here."""
