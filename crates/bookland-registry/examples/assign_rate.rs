//! Prints durable assignments a second, in an agency's new registry: `assign_rate LOCATION THREADS`.
//!
//! The benchmark also builds it against the last release, so it uses only what that has.

use std::time::{Duration, Instant};

use bookland_id::Ranges;
use bookland_record::{Form, Product, Title};
use bookland_registry::agency::{Details, Grant, NewRange};
use bookland_registry::{Actor, Assignment, Profile, Registry, RegistryKind};

const TIME: Duration = Duration::from_secs(2);

type Failure = Box<dyn std::error::Error + Send + Sync>;

fn main() -> Result<(), Failure> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [location, threads] = &args[..] else { return Err("give a location and a count".into()) };
    let registry = Registry::open_or_create(&location.parse()?, Ranges::BUNDLED)?;
    let (actor, name, country) = (Actor::operator(), "Agency".to_owned(), "GB".parse()?);
    registry.set_up(&actor, &Profile { kind: RegistryKind::Agency, name, country })?;
    registry.add_range(&actor, &NewRange::new("978-0".parse()?))?;
    let holder = registry.add_registrant(&actor, &Details::named("Example Press"), true)?.id;
    let grant = Grant { to: Some(holder), size: Some(1_000_000), ..Grant::default() };
    registry.grant_block(&actor, &grant, None)?;

    let start = Instant::now();
    let assign = |thread: usize| {
        let mut count = 0_u32;
        while start.elapsed() < TIME {
            let title = Title { title: format!("Book {thread} {count}"), ..Title::default() };
            let mut assignment = Assignment::new(title, vec![Product::in_form(Form::PAPERBACK)]);
            assignment.registrant = Some(holder);
            assignment.key = Some(format!("{thread}-{count}").parse()?);
            registry.assign(&actor, &assignment)?;
            count += 1;
        }
        Ok::<_, Failure>(count)
    };
    let threads: usize = threads.parse()?;
    let total = std::thread::scope(|scope| {
        let all: Vec<_> = (0..threads).map(|at| scope.spawn(move || assign(at))).collect();
        all.into_iter().map(|it| it.join().map_err(|_| "a panic")?).sum::<Result<u32, _>>()
    })?;
    println!("{}", f64::from(total) / start.elapsed().as_secs_f64());
    Ok(())
}
