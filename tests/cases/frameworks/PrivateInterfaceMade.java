import org.lib.Clients;

public class PrivateInterfaceMade {
    private interface Store {
        int get(int key);
    }

    public static void main(String[] args) {
        Store store = Clients.create(Store.class);
        int key = 3; //= in
        int other = 4; //= out
        int seen = store.get(key);
        System.out.println(seen); //= slice`seen`
    }
}
