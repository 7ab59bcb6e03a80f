import java.util.*;

public class PureAccessible {
    static class Secret {
        private int value = 1;
    }

    public static void main(String[] args) throws Exception {
        java.lang.reflect.Field field = Secret.class.getDeclaredField("value");
        field.setAccessible(true); //= in
        Object seen = field.get(new Secret());
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
