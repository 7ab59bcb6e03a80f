import org.junit.*;
import org.junit.runner.*;
import org.junit.runners.*;

@RunWith(Parameterized.class)
public class JunitParameterField {
    @Parameterized.Parameter public int size;

    @Parameterized.Parameters
    public static Object[] data() {
        int unused = 1; //= out
        return new Object[] {3}; //= in
    }

    @Test
    public void grows() {
        int seen = size + 1;
        System.out.println(seen); //= slice`seen`
    }
}
