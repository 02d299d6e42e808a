"""What an editor needs: a draft of the site file, its forms and shapes, and its results."""
