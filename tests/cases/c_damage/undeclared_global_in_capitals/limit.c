int LIMIT;
void set(int n) { LIMIT = n; } //= in
