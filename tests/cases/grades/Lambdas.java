import java.util.function.IntUnaryOperator;

public class Lambdas {
    static int twice(IntUnaryOperator operator, int start) {
        return operator.applyAsInt(operator.applyAsInt(start)); //= value
    }

    public static void main(String[] args) {
        int step = args.length + 2; //= value
        int limit = args.length + 100; //= reach
        int[] calls = {0}; //= out
        int result = twice(n -> {
            if (n > limit) //= reach
                throw new IllegalStateException(); //= reach`throw`
            calls[0]++; //= out
            return n + step; //= value
        }, 1);
        System.out.println(result); //= slice`result`
    }
}
