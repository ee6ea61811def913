"""What several benchmark families need."""
