/* Fibers keep their frames while they take turns on shared stacks.
 *
 * A failed assertion jumps, which must not happen on a fiber. So fibers only record what they
 * see. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "engine/fiber.h"
#include "support/memory.h"

static const stack_sharing sharings[] = {STACKS_PRIVATE, STACKS_BY_FAMILY, STACKS_BY_ANCESTRY};

typedef struct task task;
typedef void task_body(task *t);

struct task {
    fiber fiber;
    task_body *body;
    task *other;         /* The task that this one reads or resumes. */
    volatile int *local; /* A variable on this task's stack. */
    void *frame;         /* The address of its first frame, which tells its stack. */
    int value, turns, errors;
    bool stopping, exited;
};

static void run_task(fiber *f) {
    task *t = CONTAINER_OF(f, task, fiber);
    t->frame = __builtin_frame_address(0);
    t->body(t);
    t->exited = true;
    fiber_exit();
}

static void create(task *t, fiber_family *family, task *parent, task_body *body, int value) {
    *t = (task){.body = body, .value = value};
    assert_true(fiber_create(&t->fiber, family, parent ? &parent->fiber : NULL));
}

static void start(task *t, fiber_family *family, task *parent, task_body *body, int value) {
    create(t, family, parent, body, value);
    fiber_resume(&t->fiber);
}

static void finish(task *t) {
    t->stopping = true;
    fiber_resume(&t->fiber);
    assert_true(t->exited);
    assert_int_equal(t->errors, 0);
    fiber_destroy(&t->fiber);
}

/* Keeps `value` on its stack, and reports it from there in each turn. A turn also adds 1 to the
 * variable of the `other` task, if there is one. */
static void hold(task *t) {
    volatile int local = t->value;
    t->local = &local;
    while (!t->stopping) {
        if (t->other) ++*t->other->local;
        t->turns++;
        fiber_yield();
        t->value = local;
    }
    t->local = NULL;
}

/* ---- Switching ---- */

static void a_fiber_runs_only_from_a_resume_to_the_next_yield(void **state) {
    (void)state;
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        fiber_family family = {0};
        task t;
        fibers_configure(run_task, sharings[s]);
        create(&t, &family, NULL, hold, 7);
        for (int turn = 0; turn < 3; turn++) {
            assert_int_equal(t.turns, turn);
            fiber_resume(&t.fiber);
        }
        assert_false(t.exited);
        finish(&t);
        assert_int_equal(t.turns, 3);
    }
}

static void resume_the_other_twice_a_turn(task *t) {
    while (!t->stopping) {
        fiber_resume(&t->other->fiber);
        fiber_resume(&t->other->fiber);
        t->turns++;
        fiber_yield();
    }
}

static void a_fiber_yields_to_the_one_that_resumed_it(void **state) {
    (void)state;
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        fiber_family family = {0};
        task host, guest;
        fibers_configure(run_task, sharings[s]);
        create(&host, &family, NULL, resume_the_other_twice_a_turn, 0);
        create(&guest, &family, &host, hold, 0);
        host.other = &guest;
        for (int turn = 1; turn <= 3; turn++) {
            fiber_resume(&host.fiber);
            assert_int_equal(host.turns, turn);
            assert_int_equal(guest.turns, 2 * turn);
        }
        finish(&guest);
        finish(&host);
    }
}

/* Yields at each depth, on the way down and on the way up, so the used part grows and shrinks. */
static void descend(task *t, int depth) {
    volatile int block[100];
    for (int i = 0; i < 100; i++) block[i] = 10000 * t->value + 100 * depth + i;
    fiber_yield();
    if (depth < t->value) descend(t, depth + 1);
    fiber_yield();
    for (int i = 0; i < 100; i++) t->errors += block[i] != 10000 * t->value + 100 * depth + i;
    t->turns++;
}

static void descend_from_the_top(task *t) { descend(t, 0); }

static void frames_of_any_depth_survive_the_turns_of_others(void **state) {
    (void)state;
    enum { TASKS = 20 };
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        fiber_family families[TASKS] = {0};
        task tasks[TASKS];
        fibers_configure(run_task, sharings[s]);
        for (int i = 0; i < TASKS; i++)
            start(&tasks[i], &families[i], NULL, descend_from_the_top, i);
        for (int turn = 0; turn < 2 * TASKS; turn++) {
            for (task *t = tasks; t < tasks + TASKS; t++) {
                if (t->exited) continue;
                fiber_resume(&t->fiber);
                if (t->exited) fiber_destroy(&t->fiber);
            }
        }
        for (int i = 0; i < TASKS; i++) {
            assert_true(tasks[i].exited);
            assert_int_equal(tasks[i].turns, i + 1);
            assert_int_equal(tasks[i].errors, 0);
        }
    }
}

/* ---- The three kinds of sharing ---- */

typedef struct {
    fiber_family family;
    task parent, child, sibling, grandchild;
} tree;

/* The variables of the four tasks hold `base` plus 0, 10, 20 and 30. */
static void start_tree(tree *t, int base) {
    t->family = (fiber_family){0};
    start(&t->parent, &t->family, NULL, hold, base);
    start(&t->child, &t->family, &t->parent, hold, base + 10);
    start(&t->sibling, &t->family, &t->parent, hold, base + 20);
    start(&t->grandchild, &t->family, &t->child, hold, base + 30);
}

static void finish_tree(tree *t) {
    finish(&t->grandchild);
    finish(&t->sibling);
    finish(&t->child);
    finish(&t->parent);
}

/* A second tree takes the shared stacks from the first. */
static void start_two_trees(stack_sharing sharing, tree *first, tree *second) {
    fibers_configure(run_task, sharing);
    start_tree(first, 100);
    start_tree(second, 200);
}

static void descendants_may_point_into_the_stacks_of_their_ancestors(void **state) {
    (void)state;
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        tree a, b;
        start_two_trees(sharings[s], &a, &b);
        a.grandchild.other = &a.parent;
        b.grandchild.other = &b.child;
        b.sibling.other = &b.parent;
        for (int turn = 0; turn < 3; turn++) {
            fiber_resume(&a.grandchild.fiber);
            fiber_resume(&b.grandchild.fiber);
        }
        fiber_resume(&b.sibling.fiber);
        finish_tree(&a);
        finish_tree(&b);
        assert_int_equal(a.parent.value, 103);
        assert_int_equal(a.child.value, 110);
        assert_int_equal(b.parent.value, 201);
        assert_int_equal(b.child.value, 213);
    }
}

static void private_stacks_stay_in_place_for_anyone(void **state) {
    (void)state;
    tree a, b;
    start_two_trees(STACKS_PRIVATE, &a, &b);
    assert_ptr_not_equal(a.parent.frame, b.parent.frame);
    assert_int_equal(*a.sibling.local, 120);
    b.child.other = &a.sibling;
    fiber_resume(&b.child.fiber);
    assert_null(a.sibling.fiber.saved);
    finish_tree(&a);
    finish_tree(&b);
    assert_int_equal(a.sibling.value, 121);
}

static void by_family_any_member_may_point_into_any_other(void **state) {
    (void)state;
    tree a, b;
    start_two_trees(STACKS_BY_FAMILY, &a, &b);
    assert_ptr_equal(a.sibling.frame, b.sibling.frame);
    a.child.other = &a.sibling;
    b.parent.other = &b.grandchild;
    for (int turn = 0; turn < 3; turn++) {
        fiber_resume(&a.child.fiber);
        fiber_resume(&b.parent.fiber);
    }
    finish_tree(&a);
    finish_tree(&b);
    assert_int_equal(a.sibling.value, 123);
    assert_int_equal(a.grandchild.value, 130);
    assert_int_equal(b.sibling.value, 220);
    assert_int_equal(b.grandchild.value, 233);
}

static void by_ancestry_only_the_ancestors_are_copied_back(void **state) {
    (void)state;
    tree a, b;
    start_two_trees(STACKS_BY_ANCESTRY, &a, &b);
    assert_ptr_equal(a.sibling.frame, b.sibling.frame);
    fiber_resume(&a.child.fiber);
    assert_non_null(b.parent.fiber.saved);
    assert_non_null(b.child.fiber.saved);
    assert_null(b.sibling.fiber.saved);
    assert_null(b.grandchild.fiber.saved);
    finish_tree(&a);
    finish_tree(&b);
}

static void a_lone_family_is_never_copied(void **state) {
    (void)state;
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        tree t;
        task *members[] = {&t.parent, &t.child, &t.sibling, &t.grandchild};
        fibers_configure(run_task, sharings[s]);
        start_tree(&t, 0);
        for (size_t i = 0; i < COUNT_OF(members); i++) fiber_resume(&members[i]->fiber);
        for (size_t i = 0; i < COUNT_OF(members); i++) assert_null(members[i]->fiber.saved);
        finish_tree(&t);
    }
}

/* ---- Reuse ---- */

static void a_new_fiber_takes_the_stack_of_one_that_is_gone(void **state) {
    (void)state;
    for (size_t s = 0; s < COUNT_OF(sharings); s++) {
        tree t;
        task extra;
        fibers_configure(run_task, sharings[s]);
        start_tree(&t, 0);
        void *freed = t.sibling.frame;
        for (int i = 0; i < 100; i++) {
            finish(&t.sibling);
            start(&t.sibling, &t.family, &t.parent, hold, i);
            assert_ptr_equal(t.sibling.frame, freed);
        }
        start(&extra, &t.family, &t.parent, hold, 0);
        assert_ptr_not_equal(extra.frame, t.sibling.frame);
        assert_ptr_not_equal(extra.frame, t.grandchild.frame);
        finish(&extra);
        finish_tree(&t);
        assert_int_equal(t.sibling.value, 99);
        assert_int_equal(t.grandchild.value, 30);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fiber_runs_only_from_a_resume_to_the_next_yield),
        cmocka_unit_test(a_fiber_yields_to_the_one_that_resumed_it),
        cmocka_unit_test(frames_of_any_depth_survive_the_turns_of_others),
        cmocka_unit_test(descendants_may_point_into_the_stacks_of_their_ancestors),
        cmocka_unit_test(private_stacks_stay_in_place_for_anyone),
        cmocka_unit_test(by_family_any_member_may_point_into_any_other),
        cmocka_unit_test(by_ancestry_only_the_ancestors_are_copied_back),
        cmocka_unit_test(a_lone_family_is_never_copied),
        cmocka_unit_test(a_new_fiber_takes_the_stack_of_one_that_is_gone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
