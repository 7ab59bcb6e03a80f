"""From preprocessed tokens to declarations, types and syntax trees."""
