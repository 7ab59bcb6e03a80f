public class UnseenCallWritesThroughStatic {
    public static int[] cells;

    public static void main(String[] args) {
        int unrelated = 3; //= out
        int[] mine = new int[1]; //= in
        cells = mine; //= in
        // Filler is in a jar: its fill() sets cells[0] to 42.
        Filler.fill(); //= in
        System.out.println(mine[0]); //= slice`mine[0]`
    }
}
