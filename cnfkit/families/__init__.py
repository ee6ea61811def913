"""The standard benchmark families, one to a module. What they share is in `shared/`."""
