/* Programs that go by the clock, for `glbegin run --steady`. Each case checks that its clocks and its waits agree. */
#define _GNU_SOURCE
#include "check.h"
#include <GL/osmesa.h>
#include <errno.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <time.h>

static long long microseconds(clockid_t clock) {
    struct timespec now;
    CHECK(clock_gettime(clock, &now) == 0);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static long long elapsed(void) { return microseconds(CLOCK_MONOTONIC) - 1000000; }

static struct timespec in_3_ms(clockid_t clock) {
    long long due = microseconds(clock) + 3000;
    return (struct timespec){due / 1000000, due % 1000000 * 1000};
}

static void show_frame(void) {
    static unsigned image;
    if (!OSMesaGetCurrentContext()) CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &image, GL_UNSIGNED_BYTE, 1, 1));
    fill(0xff0000);
    glFinish();
}

CASE(every_clock_starts_at_a_fixed_moment_and_moves_with_frames) {
    CHECK(time(NULL) == 1577880000 && elapsed() == 0);
    clock_t start = clock();
    for (int frame = 0; frame < 60; frame++) show_frame();
    struct timeval date;
    gettimeofday(&date, NULL);
    CHECK(elapsed() == 1000000 && clock() - start == CLOCKS_PER_SEC && date.tv_sec == 1577880001 && date.tv_usec == 0);
}

CASE(each_kind_of_wait_moves_the_clock_by_its_length) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    struct timespec due, length = {0, 3000000};
    struct epoll_event event;
    sem_t semaphore;
    CHECK(usleep(3000) == 0 && nanosleep(&length, NULL) == 0 && elapsed() == 6000);
    CHECK(poll(NULL, 0, 3) == 0 && select(0, NULL, NULL, NULL, &(struct timeval){0, 3000}) == 0 && elapsed() == 12000);
    CHECK(epoll_wait(epoll_create1(0), &event, 1, 3) == 0 && ppoll(NULL, 0, &length, NULL) == 0 && elapsed() == 18000);
    due = in_3_ms(CLOCK_MONOTONIC);
    CHECK(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL) == 0 && elapsed() == 21000);
    due = in_3_ms(CLOCK_REALTIME), pthread_mutex_lock(&mutex);
    CHECK(pthread_cond_timedwait(&condition, &mutex, &due) == ETIMEDOUT && elapsed() == 24000);
    due = in_3_ms(CLOCK_REALTIME), sem_init(&semaphore, 0, 0);
    CHECK(sem_timedwait(&semaphore, &due) == -1 && errno == ETIMEDOUT && elapsed() == 27000);
    CHECK(poll(&(struct pollfd){1, POLLOUT, 0}, 1, 5000) == 1 && elapsed() == 27000);
}

CASE(a_loop_that_waits_for_the_clock_ends) {
    for (time_t start = time(NULL); time(NULL) < start + 2;) continue;
    CHECK(elapsed() == 2000000);
}

static volatile long long alarms, last_alarm;
static void on_alarm(int signal) { alarms++, last_alarm = elapsed(); }

CASE(timers_fire_as_the_clock_passes_them) {
    signal(SIGALRM, on_alarm);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 40000}, {0, 40000}}, NULL);
    for (int frame = 0; frame < 6; frame++) show_frame();
    CHECK(alarms == 2 && last_alarm == 83333);
    CHECK(pause() == -1 && alarms == 3 && last_alarm == 120000 && alarm(0) == 1);
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    uint64_t count;
    CHECK(timerfd_settime(timer, TFD_TIMER_ABSTIME, &(struct itimerspec){{0, 5000000}, in_3_ms(CLOCK_MONOTONIC)}, NULL) == 0);
    CHECK(read(timer, &count, 8) == 8 && elapsed() == 123000 && read(timer, &count, 8) == 8 && elapsed() == 128000);
}

static sem_t woken;
static void *wake_after_20_ms(void *unused) {
    for (long long due = elapsed() + 20000; elapsed() < due;) usleep(1000);
    return sem_post(&woken), NULL;
}

CASE(another_thread_moves_the_clock_only_while_the_drawing_one_is_blocked) {
    pthread_t thread;
    show_frame(), sem_init(&woken, 0, 0), pthread_create(&thread, NULL, wake_after_20_ms, NULL);
    for (volatile int work = 0; work < 50000000; work++) continue;
    CHECK(elapsed() == 16666);
    CHECK(sem_wait(&woken) == 0 && elapsed() >= 36666);
}
