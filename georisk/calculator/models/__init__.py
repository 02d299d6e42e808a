"""The rows of the table of models, a module for each subject."""
