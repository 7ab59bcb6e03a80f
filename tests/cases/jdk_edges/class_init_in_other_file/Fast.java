class Fast extends Driver {}
