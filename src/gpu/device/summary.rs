//! What programs and users are told of an adapter, and how they can tell it from an identical one.

use std::path::{Path, PathBuf};

use crate::error::Error;

pub struct AdapterSummary {
    pub name: String,
    /// Such as "Vulkan".
    pub backend: String,
    pub is_software: bool,
    /// Such as "0000:65:00.0". Empty if the driver does not tell.
    pci_address: String,
    /// The files in /dev/dri that stand for it on Linux.
    pub primary_node: Option<PathBuf>,
    pub render_node: Option<PathBuf>,
}

/// The primary node and the render node of a card, whose folder in sysfs is `card`.
fn drm_nodes(card: &Path) -> [Option<PathBuf>; 2] {
    let names = Vec::from_iter(card.join("drm").read_dir().into_iter().flatten().flatten().map(|it| it.file_name()));
    ["card", "renderD"].map(|kind| {
        let name = names.iter().find(|name| name.to_string_lossy().starts_with(kind))?;
        Some(Path::new("/dev/dri").join(name))
    })
}

impl AdapterSummary {
    pub(in crate::gpu) fn of(info: wgpu::AdapterInfo) -> Self {
        let [primary_node, render_node] = drm_nodes(&Path::new("/sys/bus/pci/devices").join(&info.device_pci_bus_id));
        Self {
            name: info.name,
            backend: format!("{:?}", info.backend),
            is_software: info.device_type == wgpu::DeviceType::Cpu,
            pci_address: info.device_pci_bus_id,
            primary_node,
            render_node,
        }
    }

    /// The index of the adapter that `wanted` names: by that index, by its PCI address or by a DRM node.
    pub(in crate::gpu) fn choose(all: &[Self], wanted: &str) -> Result<usize, Error> {
        // nvidia-smi gives the domain eight digits, and lspci none.
        let whole_address = format!("0000:{}", wanted.to_lowercase());
        let is_named = |(index, adapter): (usize, &Self)| {
            wanted.parse() == Ok(index)
                || !adapter.pci_address.is_empty() && whole_address.ends_with(&adapter.pci_address)
                || [&adapter.primary_node, &adapter.render_node].into_iter().flatten().any(|node| node == wanted)
        };
        all.iter().enumerate().position(is_named).ok_or_else(|| {
            let describe =
                |(index, it): (usize, &Self)| format!("{index}: {} {}", it.name, it.pci_address).trim_end().to_owned();
            let found = Vec::from_iter(all.iter().enumerate().map(describe)).join(", ");
            Error::Device(format!("GLBEGIN_DEVICE is `{wanted}`, but the adapters are {found}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identical_cards_are_told_apart_by_index_address_or_node() {
        let card = |address: &str, nodes: [&str; 2]| {
            let folder = tempfile::tempdir().unwrap();
            nodes.iter().for_each(|node| std::fs::create_dir_all(folder.path().join("drm").join(node)).unwrap());
            let [primary_node, render_node] = drm_nodes(folder.path());
            let (name, backend, pci_address) = ("H100".to_owned(), String::new(), address.to_owned());
            AdapterSummary { name, backend, is_software: false, pci_address, primary_node, render_node }
        };
        let all = [card("0000:18:00.0", ["card0", "renderD128"]), card("0000:2a:00.0", ["card1", "renderD129"])];
        for wanted in ["1", "0000:2a:00.0", "00000000:2A:00.0", "2a:00.0", "/dev/dri/card1", "/dev/dri/renderD129"] {
            assert_eq!(AdapterSummary::choose(&all, wanted).ok(), Some(1), "{wanted}");
        }
        let refusal = AdapterSummary::choose(&all, "2").unwrap_err().to_string();
        assert!(refusal.ends_with("0: H100 0000:18:00.0, 1: H100 0000:2a:00.0"), "{refusal}");
    }
}
