import org.junit.*;
import org.junit.runner.JUnitCore;

public class JunitRunner {
    static int ran;

    @Test
    public void runs() {
        int unused = 1; //= out
        Assume.assumeTrue(ran > 0); //= in
        ran = 5; //= in
    }

    public static void main(String[] args) {
        new JUnitCore().run(JunitRunner.class); //= in
        int seen = ran;
        System.out.println(seen); //= slice`seen`
    }
}
