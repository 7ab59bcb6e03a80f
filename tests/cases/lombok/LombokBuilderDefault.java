import lombok.Builder;
import lombok.Getter;
public class LombokBuilderDefault {
  @Getter @Builder static class Retry {
    @Builder.Default int attempts = 3; //= in
    String name;
  }
  public static void main(String[] args) {
    Retry retry = Retry.builder().name("x").build();
    int got = retry.getAttempts();
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
