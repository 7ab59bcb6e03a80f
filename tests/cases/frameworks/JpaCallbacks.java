import jakarta.persistence.*;
public class JpaCallbacks {
  static int clock;
  @Entity static class Note {
    private int stamp;
    @PrePersist private void stamp() { stamp = clock; } //= in
  }
  public static void main(String[] args) {
    int spare = 1; //= out
    EntityManager manager = Persistence.createEntityManagerFactory("unit").createEntityManager();
    Note note = new Note();
    clock = 5; //= in
    manager.persist(note); //= in
    System.out.println(note.stamp + spare); //= slice`note.stamp`
  }
}
