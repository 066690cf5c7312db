"""What each command does: these join the layers, and `cli` only parses arguments for them."""
