public class EnumSwitch {
  enum Light { RED, GREEN }
  public static void main(String[] args) {
    Light light = Light.RED; //= in
    if (args.length > 0) light = Light.GREEN; //= in
    Light other = Light.GREEN; //= out
    int wait = switch (light) {
      case RED -> 30; //= in
      case GREEN -> 0; //= in
    };
    System.out.println(wait); //= slice`wait`
  }
}
