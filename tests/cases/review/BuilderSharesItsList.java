import java.util.*;
public class BuilderSharesItsList {
    private final List<String> parts = new ArrayList<>();
    private String name;
    public BuilderSharesItsList part(String p) {
        parts.add(p); //= in
        return this;
    }
    public BuilderSharesItsList name(String n) {
        name = n; //= out
        return this;
    }
    public Product build() { return new Product(name, parts); }
    public static final class Product {
        private final String name; private final List<String> parts;
        private Product(String n, List<String> p) { name = n; parts = p; }
        public int count() {
            return parts.size(); //= slice
        }
    }
}
