extern int total;
void add(int n) { total += n; } //= in
