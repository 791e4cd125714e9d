"""Opening, saving and recovering problems."""
