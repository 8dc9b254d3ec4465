"""Makes the mistakes of someone who thinks in another language, or who pasted the text from somewhere."""
