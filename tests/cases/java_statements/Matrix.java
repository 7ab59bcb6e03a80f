public class Matrix {
  public static void main(String[] args) {
    int[][] grid = new int[2][3];
    grid[0][1] = 4; //= in
    grid[1][1] = 5;
    grid[0][2] = 6; //= out
    int[] row = grid[0].clone(); //= in
    System.out.println(grid[0][1] + row.length); //= slice`grid[0][1] + row.length`
  }
}
