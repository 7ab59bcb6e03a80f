public class StaticInitialiserWritesElsewhere {
  static class Registry { static int count; }
  static int loads;
  static class Plugin {
    static { Registry.count += 5; } //= in
    static void load() {}
  }
  public static void main(String[] args) {
    Registry.count = 1; //= in
    if (args.length == 0) //= in
      Plugin.load(); //= in
    loads = 1; //= out
    System.out.println(Registry.count); //= slice`Registry.count`
  }
}
