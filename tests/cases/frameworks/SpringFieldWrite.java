import org.springframework.beans.*;

public class SpringFieldWrite {
    static class Engine {}
    static class Car { private Engine engine; }
    public static void main(String[] args) throws Exception {
        Car car = new Car();
        DirectFieldAccessor fields = new DirectFieldAccessor(car);
        int other = 2; //= out
        fields.setPropertyValue("engine", new Engine()); //= in
        var seen = car.engine != null;
        System.out.println(seen); //= slice`seen`
    }
}
