//! JNI and nothing else: the native half of the plugin's `NativeChecker`. Internal to nlgcheck.

use jni::errors::{Error, ThrowRuntimeExAndDefault};
use jni::objects::{JObject, JObjectArray, JString};
use jni::sys::jint;
use jni::{Env, EnvUnowned, jni_sig, jni_str};

/// Runs the command line with `arguments`, tells `listener` what it prints, and returns its exit status.
#[allow(unsafe_code, reason = "the JVM finds this function by its unmangled name")]
#[unsafe(no_mangle)]
pub extern "system" fn Java_nlgcheck_gradle_NativeChecker_run<'local>(
    mut env: EnvUnowned<'local>,
    _checker: JObject<'local>,
    arguments: JObjectArray<'local, JString<'local>>,
    listener: JObject<'local>,
) -> jint {
    env.with_env(|env| run(env, &arguments, &listener)).resolve::<ThrowRuntimeExAndDefault>()
}

fn run(env: &mut Env, arguments: &JObjectArray<JString>, listener: &JObject) -> Result<jint, Error> {
    let mut command = vec!["nlgcheck".into()];
    for index in 0..arguments.len(env)? {
        let argument = env.with_local_frame(1, |env| arguments.get_element(env, index)?.try_to_string(env))?;
        command.push(argument.into());
    }
    let attend = |progress: Option<&str>| {
        let goes_on = env.with_local_frame(1, |env| {
            let line = progress.map_or(Ok(JString::default()), |line| JString::from_str(env, line))?;
            env.call_method(listener, jni_str!("attend"), jni_sig!("(Ljava/lang/String;)Z"), &[(&line).into()])?.z()
        });
        goes_on.unwrap_or(false)
    };
    let outcome = nlgcheck::cli::run(command, false, attend);
    let (out, err) = (JString::from_str(env, outcome.out)?, JString::from_str(env, outcome.err)?);
    env.call_method(
        listener,
        jni_str!("print"),
        jni_sig!("(Ljava/lang/String;Ljava/lang/String;)V"),
        &[(&out).into(), (&err).into()],
    )?;
    Ok(outcome.status.into())
}
