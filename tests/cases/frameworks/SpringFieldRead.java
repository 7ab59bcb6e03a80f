import org.springframework.beans.*;

public class SpringFieldRead {
    static class Car { private int speed; }
    public static void main(String[] args) throws Exception {
        Car car = new Car();
        DirectFieldAccessor fields = new DirectFieldAccessor(car);
        int other = 2; //= out
        car.speed = 4; //= in
        var seen = fields.getPropertyValue("speed");
        System.out.println(seen); //= slice`seen`
    }
}
