import java.util.*;

public class LiveView {
    static class Squares extends AbstractList<Integer> {
        int size;
        public Integer get(int index) { return index * index; }
        public int size() { return size; } //= value
    }

    public static void main(String[] args) {
        Squares squares = new Squares();
        squares.size = args.length + 4; //= value
        int found = squares.indexOf(9);
        int other = args.length; //= out
        System.out.println(found); //= slice`found`
    }
}
