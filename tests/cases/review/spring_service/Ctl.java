@RestController
public class Ctl {
    private final Svc svc;
    public Ctl(Svc s) { svc = s; }
    @Post public Item post(@Body Item i) {
        return svc.create(i); //= in
    }
    @Put public void rename(long id, String n) {
        svc.find(id).ifPresent(i -> i.setName(n)); //= in`setName`
    }
    @Get public String name(long id) {
        return svc.find(id).map(Item::getName).orElse(""); //= slice
    }
}
