"""`report.html`: one page that tells an outsider what happened."""
