int main(int argc, char **argv) {
  int grid[2][3] = {0};
  int (*row)[3] = grid;
  (*row)[1] = 4; //= out
  row[1][2] = argc; //= in
  return grid[1][2]; //= slice`grid[1][2]`
}
