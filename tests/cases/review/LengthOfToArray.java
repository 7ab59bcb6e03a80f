import java.io.*;
import java.util.*;
public class LengthOfToArray {
    public static void main(String[] args) {
        List<String> names = new ArrayList<>();
        names.add("a"); //= in
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(1); //= in
        int[] numbers = new int[2];
        numbers[0] = 3; //= out
        int total = names.toArray().length + bytes.toByteArray().length;
        total += Arrays.copyOf(numbers, 4).length;
        System.out.println(total); //= slice
    }
}
