extern int *current, shared_counter;
void bump(void);
int main(void) {
    int n = 0, other = 0;
    current = &n; //= in
    shared_counter = 4; //= in
    other = 2; //= out
    bump(); //= in
    return n; //= slice
}
