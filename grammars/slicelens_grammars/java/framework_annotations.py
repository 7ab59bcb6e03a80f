"""When frameworks call an annotated method, by the simple name of its annotation.

A name that is not listed gets every occasion, so a row can only make slices smaller.
"""

from collections.abc import Iterable
from enum import Flag, auto
from typing import Final


class Occasion(Flag):
    NEVER = 0
    ANY_TIME = auto()
    """Between the workspace's own calls, as a request or a test is."""
    HANDED = auto()
    """When a library has been given the object, or its class."""
    START = auto()
    """When a container starts or stops."""
    PUBLISH = auto()
    """When an event or a message is sent."""
    PERSIST = auto()
    """When an entity is loaded or stored."""
    TEST_RUN = auto()
    """When the workspace itself starts a runner of tests or benchmarks."""
    OWN_LIBRARY = auto()
    """In any call of the library that the annotation is from."""


_EVERY_OCCASION: Final = ~Occasion.NEVER

_TESTS: Final = """Test ParameterizedTest RepeatedTest TestFactory TestTemplate Theory Property
    BeforeEach AfterEach BeforeAll AfterAll BeforeClass AfterClass BeforeMethod AfterMethod
    BeforeTest AfterTest BeforeSuite AfterSuite DataProvider Parameters Benchmark Setup TearDown"""
_REQUESTS: Final = """RequestMapping GetMapping PostMapping PutMapping DeleteMapping PatchMapping
    MessageMapping QueryMapping MutationMapping SchemaMapping ExceptionHandler ModelAttribute
    InitBinder GET POST PUT DELETE PATCH HEAD OPTIONS Path WebMethod"""
_NAMES: Final = {
    Occasion.NEVER: """Transactional Async Cacheable CachePut CacheEvict Caching Retryable Retry
        CircuitBreaker RateLimiter Bulkhead TimeLimiter PreAuthorize PostAuthorize Secured
        RolesAllowed PermitAll Validated Valid Timed Counted Observed WithSpan Order Primary
        Qualifier Profile Lazy Scope Singleton Named ConditionalOnMissingBean ConditionalOnBean
        ConditionalOnProperty ConditionalOnClass ConfigurationProperties Query Modifying Pointcut
        ResponseBody ResponseStatus Operation ApiOperation ApiResponse ApiResponses Schema
        JsonIgnore Transient XmlTransient DisplayName Disabled Tag Timeout Nested ExtendWith
        RunWith SpringBootTest Entity Table Embeddable MappedSuperclass JsonInclude
        JsonIgnoreProperties Retention Target Documented Inherited""",
    Occasion.ANY_TIME: f"{_REQUESTS} Around AfterReturning AfterThrowing AroundInvoke Recover",
    Occasion.ANY_TIME | Occasion.TEST_RUN: f"{_TESTS} Before After",
    Occasion.HANDED: """JsonProperty JsonCreator JsonValue JsonGetter JsonSetter JsonAnyGetter
        JsonAnySetter JsonFormat JsonSerialize JsonDeserialize JsonAlias JsonUnwrapped Jacksonized
        JsonbProperty JsonbCreator XmlElement XmlAttribute XmlRootElement ToJson FromJson
        ConstructorProperties AssertTrue AssertFalse Size Min Max Pattern NotBlank NotEmpty Id
        Column GeneratedValue OneToMany ManyToOne OneToOne ManyToMany JoinColumn""",
    Occasion.ANY_TIME | Occasion.HANDED | Occasion.START: """PostConstruct PreDestroy Bean
        Autowired Inject Resource Value Provides Produces Scheduled Schedule Component Service
        Repository Controller RestController ControllerAdvice RestControllerAdvice Configuration
        SpringBootApplication Aspect ApplicationScoped Stateless""",
    Occasion.ANY_TIME | Occasion.HANDED | Occasion.START | Occasion.PUBLISH: """EventListener
        TransactionalEventListener Subscribe Observes ObservesAsync EventHandler KafkaListener
        KafkaHandler JmsListener RabbitListener RabbitHandler SqsListener StreamListener""",
    Occasion.ANY_TIME | Occasion.HANDED | Occasion.PERSIST: """PrePersist PostPersist PreUpdate
        PostUpdate PreRemove PostRemove PostLoad""",
}
_OCCASIONS: Final = {name: key for key, names in _NAMES.items() for name in names.split()}
_TEST_NAMES: Final = frozenset(_TESTS.split())


def occasions_of(annotations: Iterable[str]) -> Occasion:
    """Beside one that says when a method is called, an unlisted one is taken to describe it."""
    found = [_OCCASIONS.get(each.rpartition(".")[2]) for each in annotations]
    known = Occasion.NEVER
    for each in filter(None, found):
        known |= each
    return _EVERY_OCCASION if None in found and not known else known


def is_test(annotations: Iterable[str]) -> bool:
    return any(each.rpartition(".")[2] in _TEST_NAMES for each in annotations)
