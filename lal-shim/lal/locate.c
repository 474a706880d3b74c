/* Python loads its private copy of LALSimulation with RTLD_LOCAL, where RTLD_NEXT and RTLD_DEFAULT
 * find nothing. So symbols are looked up from the caller's object, and failing that (ctypes) from
 * each loaded object. Handles stay open, which keeps what was found loaded. */
#include "lal/locate.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Symbols that mark each library, and that we do not export. */
#define IN_LALSIMULATION "XLALSimInspiralCreateModeArray"
#define IN_LIBLAL "XLALCreateDict"

struct range {
    uintptr_t start, end;
};

struct object {
    struct range range;
    /* Empty for the main program. */
    char path[PATH_MAX];
};

struct simulation {
    void *handle;
    struct range range;
};

/* What was found for one calling object. The list only grows, so it needs no lock, which a fork
 * could leave held. */
struct binding {
    struct lal lal;
    struct range caller;
    _Atomic(struct simulation *) simulation;
    /* Searching is slow, so after a vain search only a call that must be handed over repeats it. */
    atomic_bool found_none;
    struct binding *next;
};

static _Atomic(struct binding *) bindings;

static bool holds(struct range range, const void *address) {
    return range.start <= (uintptr_t)address && (uintptr_t)address < range.end;
}

struct query {
    const void *address;
    size_t skip;
    struct object *found;
};

static int match_object(struct dl_phdr_info *info, size_t size, void *data) {
    (void)size;
    struct query *query = data;
    struct range range = {UINTPTR_MAX, 0};
    for (const ElfW(Phdr) *part = info->dlpi_phdr; part < info->dlpi_phdr + info->dlpi_phnum; part++) {
        if (part->p_type != PT_LOAD) continue;
        uintptr_t start = info->dlpi_addr + part->p_vaddr, end = start + part->p_memsz;
        if (start < range.start) range.start = start;
        if (end > range.end) range.end = end;
    }
    if (query->address ? !holds(range, query->address) : query->skip-- > 0) return 0;
    query->found->range = range;
    snprintf(query->found->path, sizeof query->found->path, "%s", info->dlpi_name);
    return 1;
}

static bool object_at(const void *address, struct object *found) {
    return address && dl_iterate_phdr(match_object, &(struct query){address, 0, found});
}

static bool object_number(size_t number, struct object *found) {
    return dl_iterate_phdr(match_object, &(struct query){NULL, number, found});
}

static void *open_loaded(const struct object *object) {
    return dlopen(*object->path ? object->path : NULL, RTLD_LAZY | RTLD_NOLOAD);
}

/* A symbol as `handle` sees it, or else as the first loaded object does that sees it at all. */
static void *find_symbol(void *handle, const char *name) {
    void *symbol = handle ? dlsym(handle, name) : NULL;
    struct object object;
    for (size_t number = 0; !symbol && object_number(number, &object); number++) {
        if (!(handle = open_loaded(&object))) continue;
        symbol = dlsym(handle, name);
        dlclose(handle);
    }
    return symbol;
}

/* A handle of the object that defines `symbol`. */
static void *open_owner(const void *symbol, struct range *range) {
    struct object object;
    if (!object_at(symbol, &object)) return NULL;
    *range = object.range;
    return open_loaded(&object);
}

static struct simulation *open_simulation(const void *marker) {
    struct simulation found, *kept;
    if (!(found.handle = open_owner(marker, &found.range)) || !(kept = malloc(sizeof *kept))) return NULL;
    *kept = found;
    return kept;
}

static bool bind_liblal(struct lal *lal, void *handle) {
    bool complete = handle != NULL;
#define X(name) complete = complete && (lal->name = (__typeof__(lal->name))dlsym(handle, "XLAL" #name));
    LIBLAL_FUNCTIONS(X)
#undef X
    return complete;
}

static struct binding *bind(const void *caller) {
    /* Code outside any object, such as a just-in-time compiler's, shares the empty range. */
    struct object object = {.range = {0, 0}};
    void *handle = object_at(caller, &object) ? open_loaded(&object) : NULL;
    for (struct binding *known = bindings; known; known = known->next)
        if (known->caller.end == object.range.end) return known;

    struct binding found = {.caller = object.range}, *kept = NULL;
    struct simulation *simulation = open_simulation(find_symbol(handle, IN_LALSIMULATION));
    struct range unused;
    handle = simulation ? simulation->handle : open_owner(find_symbol(handle, IN_LIBLAL), &unused);
    if (bind_liblal(&found.lal, handle) && (kept = malloc(sizeof *kept))) {
        found.simulation = simulation;
        found.next = bindings;
        *kept = found;
        while (!atomic_compare_exchange_weak(&bindings, &kept->next, kept)) continue;
    } else {
        free(simulation);
    }
    dlerror(); /* The host should not see our failed lookups. */
    return kept;
}

const struct lal *lal_of(const void *caller) {
    for (struct binding *known = bindings; known; known = known->next)
        if (holds(known->caller, caller)) return &known->lal;
    struct binding *binding = bind(caller);
    return binding ? &binding->lal : NULL;
}

/* A linker drops -llalsimulation from a program that calls only functions which we export too.
 * Load it from beside liblal, if that folder has just one. */
static void *load_dropped_simulation(const struct lal *lal) {
    struct object liblal;
    char *slash = object_at((void *)lal->Error, &liblal) ? strrchr(liblal.path, '/') : NULL;
    if (!slash) return NULL;
    slash[1] = '\0';
    DIR *folder = opendir(liblal.path);
    if (!folder) return NULL;
    char *only = NULL;
    bool several = false;
    for (struct dirent *file; (file = readdir(folder));) {
        const char *name = file->d_name;
        if (strncmp(name, "liblalsimulation", 16) != 0 || !strstr(name, ".so")) continue;
        snprintf(slash + 1, sizeof liblal.path - (size_t)(slash + 1 - liblal.path), "%s", name);
        char *path = realpath(liblal.path, NULL);
        several = several || (path && only && strcmp(path, only) != 0);
        if (only)
            free(path);
        else
            only = path;
    }
    closedir(folder);
    void *handle = only && !several ? dlopen(only, RTLD_LAZY) : NULL;
    free(only);
    return handle;
}

static const struct simulation *simulation_of(const struct lal *lal) {
    struct binding *binding = (struct binding *)lal;
    struct simulation *simulation = binding->simulation;
    if (!simulation) {
        void *marker = find_symbol(NULL, IN_LALSIMULATION), *loaded;
        if (!marker && (loaded = load_dropped_simulation(lal))) marker = dlsym(loaded, IN_LALSIMULATION);
        struct simulation *found = open_simulation(marker);
        if (!found) return NULL;
        if (atomic_compare_exchange_strong(&binding->simulation, &simulation, found))
            simulation = found;
        else
            free(found);
    }
    return simulation;
}

const void *lal_simulation(const struct lal *lal) {
    struct binding *binding = (struct binding *)lal;
    const struct simulation *simulation = binding->found_none ? binding->simulation : simulation_of(lal);
    if (simulation) return (const void *)simulation->range.start;
    binding->found_none = true;
    dlerror();
    return NULL;
}

void *lal_original(const struct lal *lal, const char *name) {
    const struct simulation *simulation = simulation_of(lal);
    if (!simulation) return NULL;
    void *symbol = dlsym(simulation->handle, name);
    if (!symbol) dlerror();
    return holds(simulation->range, symbol) ? symbol : NULL;
}

bool lal_is_loaded(void) {
    struct object object;
    for (size_t number = 0; object_number(number, &object); number++) {
        const char *slash = strrchr(object.path, '/');
        if (slash && strncmp(slash + 1, "liblal", 6) == 0) return true;
    }
    return false;
}
