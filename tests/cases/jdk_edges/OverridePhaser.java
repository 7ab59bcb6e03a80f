import java.util.*;
import java.util.concurrent.*;

public class OverridePhaser {
    static int seen;

    public static void main(String[] args) throws Exception {
        Phaser phases = new Phaser(1) {
            @Override protected boolean onAdvance(int phase, int parties) { seen++; return false; }
        };
        phases.arrive(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
