/* Forks. A hang fails through the runner's time limit, or a child's alarm. */
#define _GNU_SOURCE
#include "threads.h"

#include <sys/wait.h>

static atomic_bool stop;

static void in_a_child(void (*work)(void))
{
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(30);
        work();
        exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static vsnr_options *inherited;

static void use_the_inherited_handle(void)
{
    /* The child's own handles must not take over the parent's numbers. */
    for (int index = 0; index < 100; index++)
        stripe_options();
    FAILS(vsnr_options_free(inherited), VSNR_INVALID_HANDLE, "before a fork");
    check_a_clean();
}

static void a_child_works_but_not_with_old_handles(void)
{
    inherited = stripe_options();
    in_a_child(use_the_inherited_handle);
    OK(vsnr_options_free(inherited));
    check_a_clean();
}

static void children_of_children(void)
{
    static int generation;
    /* One generation forks without having used the library. */
    if (generation != 2) {
        check_a_clean();
        if (inherited)
            FAILS(vsnr_options_free(inherited), VSNR_INVALID_HANDLE, "before a fork");
        inherited = stripe_options();
    }
    if (++generation < 6)
        in_a_child(children_of_children);
}

/* Makes garbage, so that some forks come in the middle of a collection. */
static void format_many(int count)
{
    vsnr_options *options = stripe_options();
    const char *text;
    for (int index = 0; index < count; index++)
        OK(vsnr_options_format(options, &text));
    OK(vsnr_options_free(options));
}

static void *keep_solving(void *unused)
{
    while (!stop)
        check_a_clean();
    return unused;
}

static void *keep_formatting(void *unused)
{
    while (!stop)
        format_many(100);
    return unused;
}

static void *format_once(void *unused)
{
    format_many(1);
    return unused;
}

static void *keep_making_threads(void *unused)
{
    while (!stop)
        pthread_join(start(format_once, NULL), NULL);
    return unused;
}

static void clean_and_collect(void)
{
    check_a_clean();
    format_many(3000);
}

static void fork_beside(void *(*first)(void *), void *(*second)(void *), int count, void (*work)(void))
{
    pthread_t threads[] = {start(first, NULL), start(second, NULL)};
    for (int round = 0; round < count; round++)
        in_a_child(work);
    stop = 1;
    for (size_t index = 0; index < COUNT(threads); index++)
        pthread_join(threads[index], NULL);
}

static void forks_while_other_threads_are_inside(void)
{
    fork_beside(keep_solving, keep_formatting, 10, clean_and_collect);
}

static void end_this_thread(void)
{
    pthread_exit(NULL);
}

static void the_thread_that_forked_can_end(void)
{
    fork_beside(keep_formatting, keep_making_threads, 400, end_this_thread);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(a_child_works_but_not_with_old_handles), CASE(children_of_children),
        CASE(forks_while_other_threads_are_inside), CASE(the_thread_that_forked_can_end),
    };
    clean_striped(expected, SIDE, SIDE);
    return run_case(argc, argv, cases, COUNT(cases));
}
