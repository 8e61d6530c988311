"""`fmt --to`: puts a spec into English, Russian or Ukrainian, and proves that it still gives the same results."""
