"""The transaction-time store."""
