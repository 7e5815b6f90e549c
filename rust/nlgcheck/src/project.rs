use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};
use nlgcheck_jvm::{Jdk, Origin};
use nlgcheck_model::{Language, Name, Watch};
use nlgcheck_neverlang::{Classes, Options, Passes, Unreadable};
use nlgcheck_source::Sources;
use rayon::prelude::*;

use crate::{Host, Inputs, Scope, declarations};

const DEFAULT_SOURCES: &str = "src/main/neverlang";
const MAX_DEFAULT_THREADS: usize = 4;
/// Replaying a deep program recurses, and the stack of a thread that Java made is too small for that.
const STACK_BYTES: usize = 64 << 20;
/// Most checks end sooner, and a second thread would add a quarter to their CPU time.
const ALONE_AT_FIRST: Duration = Duration::from_millis(150);

/// Runs `work` on threads of its own, which end with it.
pub fn on_workers<T: Send>(threads: Option<u8>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_DEFAULT_THREADS));
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads.map_or_else(cores, usize::from)).stack_size(STACK_BYTES);
    // Nothing is sent: the end of the work drops the sender, and that wakes whoever still waits.
    let (running, ended) = mpsc::channel::<()>();
    let (ended, join_at) = (Mutex::new(ended), Instant::now() + ALONE_AT_FIRST);
    let join = |thread: rayon::ThreadBuilder| {
        if thread.index() > 0 {
            let _ = ended.lock().map(|ended| ended.recv_timeout(join_at.saturating_duration_since(Instant::now())));
        }
        thread.run()
    };
    let run = |pool: &rayon::ThreadPool| {
        let _running = running;
        pool.install(work)
    };
    pool.build_scoped(join, run)
        .map_err(|error| anyhow!("cannot start threads ({error}): allow more memory, or ask for fewer"))?
}

/// Classes and sources, opened.
pub struct Project<'a> {
    pub(crate) inputs: &'a Inputs,
    host: Host,
    libraries: Vec<String>,
    classes: Classes,
    has_folders: bool,
    pub(crate) sources: Sources,
}

#[derive(Default)]
pub(crate) struct Languages {
    pub readable: Vec<Language>,
    pub libraries: Vec<Language>,
    pub unreadable: Vec<(Name, anyhow::Error)>,
}

/// `folder/*` stands for the jars in a folder, as it does for `java`.
pub(crate) fn entries(paths: &[OsString]) -> Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for path in paths.iter().flat_map(std::env::split_paths).filter(|path| !path.as_os_str().is_empty()) {
        if !path.ends_with("*") {
            entries.push(path);
            continue;
        }
        let folder = Path::new(".").join(&path).with_file_name("");
        let listing =
            folder.read_dir().with_context(|| format!("cannot list the class path entry {}", path.display()))?;
        let mut jars: Vec<_> = listing
            .flatten()
            .map(|entry| entry.path())
            .filter(|jar| jar.extension().is_some_and(|end| end.eq_ignore_ascii_case("jar")))
            .collect();
        jars.sort();
        entries.extend(jars);
    }
    Ok(entries)
}

fn default_cache() -> Option<PathBuf> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(std::env::var_os)
        .map(PathBuf::from)
        .find(|folder| folder.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(".cache")))?.join("nlgcheck"))
}

fn open_classes(inputs: &Inputs) -> Result<Classes> {
    let cache = inputs.cache_dir.clone().or_else(default_cache).filter(|_| !inputs.no_cache);
    nlgcheck_neverlang::classes(&entries(&inputs.class_path)?, Jdk::locate(inputs.jdk.as_deref())?, cache.as_deref())
}

impl<'a> Project<'a> {
    pub fn open(inputs: &'a Inputs, watch: &Watch) -> Result<Self> {
        Self::open_scoped(inputs, &Scope::default(), watch)
    }

    pub(crate) fn open_scoped(inputs: &'a Inputs, scope: &Scope, watch: &Watch) -> Result<Self> {
        watch.report("opening the class path".into())?;
        let has_default = inputs.sources.is_empty() && !scope.no_default_sources;
        let default = has_default.then(|| inputs.project_dir.clone().unwrap_or_default().join(DEFAULT_SOURCES));
        let roots: Vec<_> =
            default.filter(|root| root.is_dir()).into_iter().chain(inputs.sources.iter().cloned()).collect();
        let (classes, sources) = rayon::join(|| open_classes(inputs), || Sources::read(&roots));
        let classes = classes?;
        let has_folders = classes.path.origins().any(|origin| matches!(origin, Origin::Folder(_)));
        let mut libraries = scope.libraries.clone();
        libraries.sort();
        libraries.dedup();
        Ok(Self { inputs, host: Host::default(), libraries, classes, has_folders, sources })
    }

    pub fn hosted_by(self, host: &Host) -> Self {
        Self { host: host.clone(), ..self }
    }

    /// Frees the classes, so that the solver can use their memory.
    pub(crate) fn into_sources(self) -> Sources {
        self.sources
    }

    /// The languages that can be read.
    pub fn languages(&self, watch: &Watch) -> Result<Vec<Language>> {
        Ok(self.read_languages(watch)?.readable)
    }

    pub(crate) fn read_languages(&self, watch: &Watch) -> Result<Languages> {
        let options = Options {
            is_library: false,
            start: self.inputs.start.as_deref().map(Name::from),
            passes: self.passes()?,
            mappings: self.sources.mappings(),
            ebnf_syntaxes: declarations::ebnf_syntaxes(&self.sources).collect(),
            casts: declarations::casts(&self.sources),
            endemics: declarations::provided(&self.classes, "endemic instance", &self.host.endemics)?,
            root_attributes: declarations::provided(&self.classes, "root attribute", &self.host.root_attributes)?,
        };
        let read = |name: Name| (self.read(&self.classes, &name, &options, watch), name);
        let mut languages = Languages::default();
        for (result, name) in self.language_names()?.into_par_iter().map(read).collect::<Vec<_>>() {
            match result {
                Ok(language) => languages.readable.push(language),
                Err(error) if error.is::<Unreadable>() && self.inputs.languages.is_empty() => {
                    languages.unreadable.push((name, error))
                }
                Err(error) => return Err(error),
            }
        }
        if !self.libraries.is_empty() {
            // What is known of a closed program does not hold for a library, so the two share no classes.
            let mut classes = open_classes(self.inputs)?;
            classes.is_open = true;
            let options = Options { is_library: true, start: None, ..options };
            let read = |name: &String| self.read(&classes, &name.as_str().into(), &options, watch);
            languages.libraries = self.libraries.iter().map(read).collect::<Result<_>>()?;
        }
        match languages.unreadable.pop_if(|_| languages.readable.is_empty() && self.libraries.is_empty()) {
            Some((_, error)) => Err(error),
            None => Ok(languages),
        }
    }

    fn read(&self, classes: &Classes, name: &Name, options: &Options, watch: &Watch) -> Result<Language> {
        let mut language = nlgcheck_neverlang::language(classes, name, options, watch)?;
        language.roles.iter_mut().for_each(|role| *role = self.sources.role_spelling(role).into());
        Ok(language)
    }

    fn passes(&self) -> Result<Option<Passes>> {
        let Some(roles) = &self.inputs.roles else { return Ok(None) };
        let passes = nlgcheck_source::parse_roles(roles)
            .map_err(|error| anyhow!("cannot read the roles \"{roles}\": expected {}", error.expected))?;
        Ok(Some(
            passes.into_iter().map(|(order, names)| (order, names.into_iter().map(Name::from).collect())).collect(),
        ))
    }

    fn language_names(&self) -> Result<Vec<Name>> {
        let mut names: Vec<Name> = self.inputs.languages.iter().map(|name| name.as_str().into()).collect();
        names.sort();
        names.dedup();
        if !names.is_empty() {
            return Ok(names);
        }
        if let Some(own) = &self.inputs.project_classes {
            let own = entries(std::slice::from_ref(own))?;
            return nlgcheck_neverlang::languages(
                &self.classes,
                |origin| matches!(origin, Origin::Folder(path) | Origin::Jar(path) if own.iter().any(|own| *own == **path)),
            );
        }
        if !self.libraries.is_empty() {
            return Ok(Vec::new());
        }
        let found = nlgcheck_neverlang::languages(&self.classes, |origin| {
            !self.has_folders || matches!(origin, Origin::Folder(_))
        })?;
        ensure!(
            !found.is_empty(),
            "no Neverlang language in the class folders: build the project, correct --classpath, or name a language in a jar with --language, or a library with --library"
        );
        Ok(found)
    }
}
