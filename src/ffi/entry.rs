//! Functions that C calls, on whatever stack it has.
//!
//! On 32-bit x86 Linux, compilers of today count on a stack that is aligned to 16 bytes, and crash in an SSE instruction
//! without one. Those that built the old games kept only 4.

#[cfg(not(all(target_arch = "x86", target_os = "linux")))]
macro_rules! entry {
    ($(#[$meta:meta])* $vis:vis unsafe extern $abi:literal fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$meta])*
        $vis unsafe extern $abi fn $name($($argument: $type),*) $(-> $result)? $body
    };
}

#[cfg(all(target_arch = "x86", target_os = "linux"))]
macro_rules! entry {
    ($(#[$meta:meta])* $vis:vis unsafe extern $abi:literal fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        /// Gives the function's body a name.
        #[allow(non_camel_case_types)]
        $vis enum $name {}

        impl $name {
            unsafe extern $abi fn aligned($($argument: $type),*) $(-> $result)? $body
        }

        $(#[$meta])*
        #[unsafe(naked)]
        $vis unsafe extern $abi fn $name($(_: $type),*) $(-> $result)? {
            std::arch::naked_asm!(
                "lea eax, [esp + 4]",
                "test al, 15",
                "jz {body}",
                // The arguments are copied to an aligned place, a word at a time.
                "push ebp",
                "mov ebp, esp",
                "mov ecx, {bytes}",
                "sub esp, ecx",
                "and esp, -16",
                "2: sub ecx, 4",
                "js 3f",
                "mov eax, [ebp + 8 + ecx]",
                "mov [esp + ecx], eax",
                "jmp 2b",
                "3: call {body}",
                "leave",
                "ret",
                body = sym $name::aligned,
                bytes = const 0 $(+ size_of::<$type>().next_multiple_of(4))*,
            )
        }
    };
}
