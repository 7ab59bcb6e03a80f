import java.util.*;
import org.springframework.context.annotation.*;

public class SpringDestroy {
    static int closed;
    public static class Pool { public void shutdown() {
            closed++; //= in
        } } public static class Setup { @Bean public Pool pool() { return new Pool();
        } }
    public static void main(String[] args) throws Exception {
        new AnnotationConfigApplicationContext(Setup.class).close();
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = closed;
        System.out.println(seen); //= slice`seen`
    }
}
