import java.util.*;

public class OverloadArraysCompare {
    static class Rank implements Comparable<Rank> {
        int value;
        public int compareTo(Rank other) { return value - other.value; }
    }

    public static void main(String[] args) throws Exception {
        Rank[] left = {new Rank()}, right = {new Rank()};
        left[0].value = 3; //= in
        int seen = Arrays.compare(left, right);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
