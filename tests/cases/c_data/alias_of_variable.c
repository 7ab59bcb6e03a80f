int depth = 1, width = 1;
extern int level __attribute__((alias("depth")));
int main(void) {
    depth = 2;
    level = 5; //= in
    width = 3; //= out
    return depth; //= slice
}
