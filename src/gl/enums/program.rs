//! Enums of ARB_vertex_program and ARB_fragment_program.

gl_enums! {
    /// The stage that a program replaces.
    pub enum ProgramTarget { Vertex = VERTEX_PROGRAM_ARB, Fragment = FRAGMENT_PROGRAM_ARB }

    /// The language of a program's text.
    pub enum ProgramFormat { Ascii = PROGRAM_FORMAT_ASCII_ARB }

    /// A property of the bound program, or a limit of its target.
    pub enum ProgramQuery {
        Length = PROGRAM_LENGTH_ARB, Format = PROGRAM_FORMAT_ARB, Binding = PROGRAM_BINDING_ARB,
        UnderNativeLimits = PROGRAM_UNDER_NATIVE_LIMITS_ARB,
        MaxLocalParameters = MAX_PROGRAM_LOCAL_PARAMETERS_ARB, MaxEnvParameters = MAX_PROGRAM_ENV_PARAMETERS_ARB,
        Instructions = PROGRAM_INSTRUCTIONS_ARB, NativeInstructions = PROGRAM_NATIVE_INSTRUCTIONS_ARB,
        MaxInstructions = MAX_PROGRAM_INSTRUCTIONS_ARB, MaxNativeInstructions = MAX_PROGRAM_NATIVE_INSTRUCTIONS_ARB,
        Temporaries = PROGRAM_TEMPORARIES_ARB, NativeTemporaries = PROGRAM_NATIVE_TEMPORARIES_ARB,
        MaxTemporaries = MAX_PROGRAM_TEMPORARIES_ARB, MaxNativeTemporaries = MAX_PROGRAM_NATIVE_TEMPORARIES_ARB,
        Parameters = PROGRAM_PARAMETERS_ARB, NativeParameters = PROGRAM_NATIVE_PARAMETERS_ARB,
        MaxParameters = MAX_PROGRAM_PARAMETERS_ARB, MaxNativeParameters = MAX_PROGRAM_NATIVE_PARAMETERS_ARB,
        Attribs = PROGRAM_ATTRIBS_ARB, NativeAttribs = PROGRAM_NATIVE_ATTRIBS_ARB,
        MaxAttribs = MAX_PROGRAM_ATTRIBS_ARB, MaxNativeAttribs = MAX_PROGRAM_NATIVE_ATTRIBS_ARB,
        AddressRegisters = PROGRAM_ADDRESS_REGISTERS_ARB, NativeAddressRegisters = PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB,
        MaxAddressRegisters = MAX_PROGRAM_ADDRESS_REGISTERS_ARB,
        MaxNativeAddressRegisters = MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB,
        AluInstructions = PROGRAM_ALU_INSTRUCTIONS_ARB, NativeAluInstructions = PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB,
        MaxAluInstructions = MAX_PROGRAM_ALU_INSTRUCTIONS_ARB,
        MaxNativeAluInstructions = MAX_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB,
        TexInstructions = PROGRAM_TEX_INSTRUCTIONS_ARB, NativeTexInstructions = PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB,
        MaxTexInstructions = MAX_PROGRAM_TEX_INSTRUCTIONS_ARB,
        MaxNativeTexInstructions = MAX_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB,
        TexIndirections = PROGRAM_TEX_INDIRECTIONS_ARB, NativeTexIndirections = PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB,
        MaxTexIndirections = MAX_PROGRAM_TEX_INDIRECTIONS_ARB,
        MaxNativeTexIndirections = MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB,
    }

    /// A property of a generic vertex attribute.
    pub enum VertexAttribQuery {
        ArrayEnabled = VERTEX_ATTRIB_ARRAY_ENABLED, ArraySize = VERTEX_ATTRIB_ARRAY_SIZE,
        ArrayStride = VERTEX_ATTRIB_ARRAY_STRIDE, ArrayType = VERTEX_ATTRIB_ARRAY_TYPE,
        ArrayNormalized = VERTEX_ATTRIB_ARRAY_NORMALIZED, ArrayBufferBinding = VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
        Current = CURRENT_VERTEX_ATTRIB, ArrayInteger = VERTEX_ATTRIB_ARRAY_INTEGER_NV,
    }
}
