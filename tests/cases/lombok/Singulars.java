import java.util.*;
import lombok.*;
public class Singulars {
  @Value @Builder(toBuilder = true) static class Team {
    @Singular List<Integer> scores;
    @Singular Map<String, Integer> entries;
    @Singular("child") Set<String> children;
    String motto;
  }
  public static void main(String[] args) {
    int first = 1; //= in
    int second = 2; //= in
    int entry = 3; //= out
    String child = "c"; //= out
    String motto = "m"; //= out
    Team team = Team.builder().score(first).entry("k", entry).child(child).motto(motto).build();
    Team more = team.toBuilder().scores(List.of(second)).build();
    int got = more.getScores().get(0);
    System.out.println(got); //= slice`got`
  }
}
