import java.util.*;
import org.springframework.context.annotation.*;
import org.springframework.context.*;

public class SpringAppListener {
    static int total;
    static class Paid extends ApplicationEvent { int n; Paid() { super(""); } } public static class Sum implements ApplicationListener<Paid> { public void onApplicationEvent(Paid e) { total += e.n; } }
    public static void main(String[] args) throws Exception {
        var c = new AnnotationConfigApplicationContext(Sum.class);
        Paid p = new Paid();
        p.n = 3; //= in
        c.publishEvent(p);
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = total;
        System.out.println(seen); //= slice`seen`
    }
}
