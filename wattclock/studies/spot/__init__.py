"""The study of a spot market: the paper's four cases, and each firm's risk."""
