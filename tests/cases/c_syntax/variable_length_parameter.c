static int at(int width, int grid[][width], int row) {
  return grid[row][0]; //= in
}
int main(int argc, char **argv) {
  int cells[2][2] = {{1, 2}, {3, 4}}; //= in`3`
  int r = at(argc + 1, cells, 1); //= in`argc + 1`
  cells[1][0] = 5; //= out
  return r; //= slice`r`
}
