import java.util.*;
import org.springframework.beans.*;

public class SpringWrapper {
    public static class P { private int size; public int getSize() { return size; } public void setSize(int n) { size = n; } }
    public static void main(String[] args) throws Exception {
        P p = new P();
        BeanWrapper w = new BeanWrapperImpl(p);
        w.setPropertyValue("size", "4"); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = p.getSize();
        System.out.println(seen); //= slice`seen`
    }
}
