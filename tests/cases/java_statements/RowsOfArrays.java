public class RowsOfArrays {
  static class N { int v; }
  public static void main(String[] args) {
    N[] ns = new N[2];
    for (int i = 0; i < 2; i++) ns[i] = new N();
    N a = ns[0], b = ns[1];
    a.v = 1; //= in
    b.v = 2;
    int[][] g = new int[2][2];
    g[0][0] = 3; //= in
    g[1][0] = 4;
    int[][][] h = new int[2][2][2];
    h[0][0][0] = 5; //= in
    h[0][1][0] = 6;
    int r = a.v + g[0][0] + h[0][0][0];
    g[0][0] = 7; //= out
    System.out.println(r); //= slice`r`
  }
}
