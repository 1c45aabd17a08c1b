"""Files with no markup."""
