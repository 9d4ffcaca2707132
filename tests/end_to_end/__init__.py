"""The built book, the published site and earlier releases, as their users meet them."""
